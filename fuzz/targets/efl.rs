#![no_main]

libfuzzer_sys::fuzz_target!(init: ratpp::fuzzing::confine(), |source: &[u8]| ratpp::fuzzing::efl(source));
