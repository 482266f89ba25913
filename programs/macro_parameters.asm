; Positional, keyword and default parameters, and a call inside a macro.
; Try: toolchain show all macro_parameters.asm
;
;; input: 10 3
;; output: 13 7 30
;; memory: X = 10, Y = 3

        MACRO
        CALC    &LEFT, &RIGHT, &OP=ADD, &REG=AREG
        MOVER   &REG, &LEFT
        &OP     &REG, &RIGHT
        PRINT   &REG
        MEND

        MACRO
        BOTH    &A, &B
        CALC    &A, &B
        CALC    &A, &B, OP=SUB
        MEND

        START   100
        READ    X
        READ    Y
        BOTH    X, Y
        CALC    X, Y, REG=BREG, OP=MULT
        STOP
X       DS      1
Y       DS      1
        END
