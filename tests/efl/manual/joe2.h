define DEEP 42
