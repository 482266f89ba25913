; Adds up the digits of a number, with the SMAC0 extensions:
; ZEROR clears a register, and ADDM and DIVM leave their result in memory.
;
;; case: four digits
;; input: 9075
;; output: 21
;; case: zero
;; input: 0
;; output: 0

        START   100
        READ    N
        ZEROR   CREG
        MOVEM   CREG, SUM
        MOVER   DREG, ='10'
NEXT    MOVER   AREG, N
        ADDM    AREG, SUM       ; the last digit is N - 10 * (N / 10)
        DIVM    DREG, N
        MOVER   BREG, N
        MULT    BREG, ='10'
        SUBM    BREG, SUM
        COMP    CREG, N
        BC      NE, NEXT
        PRINT   SUM
        STOP
N       DS      1
SUM     DS      1
        END
