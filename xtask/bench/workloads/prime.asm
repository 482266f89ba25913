; Prints the smallest divisor of N above 1.
        READ    N
        MOVER   BREG, ='1'
TRY     ADD     BREG, ='1'
        MOVEM   BREG, D
        MOVER   AREG, N
        DIV     AREG, D
        MULT    AREG, D
        COMP    AREG, N
        BC      NE, TRY
        PRINT   D
        STOP
N       DS      1
D       DS      1
        END
