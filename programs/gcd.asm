; Euclid's algorithm for the greatest common divisor of two numbers.
; The machine has no remainder instruction: A mod B is A - (A / B) * B.
;
;; case: a common factor
;; input: 48 18
;; output: 6
;; case: none but 1
;; input: 35 64
;; output: 1
;; case: one number is zero
;; input: 9 0
;; output: 9
;; case: a number is missing
;; input: 48
;; fault: input has ended

        START   200
        READ    A
        READ    B
NEXT    MOVER   BREG, B
        COMP    BREG, ='0'
        BC      EQ, DONE
        MOVER   AREG, A
        DIV     AREG, B
        MULT    AREG, B
        MOVEM   AREG, WHOLE     ; the largest multiple of B within A
        MOVER   AREG, A
        SUB     AREG, WHOLE
        MOVEM   BREG, A         ; A, B become B, A mod B
        MOVEM   AREG, B
        BC      ANY, NEXT
DONE    PRINT   A
        STOP
A       DS      1
B       DS      1
WHOLE   DS      1
        END
