regexp(`abcd', `a\|ab\|abc', `longest: \&')
regexp(`to be or be be', `\(\w+\) \1', `twice: \1')
patsubst(`one two', `\<\(.\)', `[\1]') patsubst(`abc', `x*', `-')
translit(`Hello', `a-z', `A-Z') substr(`abcdef', 2, 3) index(`abc', `c')
