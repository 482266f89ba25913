; Counts the primes below 100,000 with the sieve of Eratosthenes, 100 times over.
ROUND   ZEROR   AREG
        ZEROR   BREG
CLEAR   MOVEM   AREG, MARKS(BREG)
        ADD     BREG, ='1'
        COMP    BREG, LIMIT
        BC      LT, CLEAR
        MOVEM   AREG, PRIMES
        MOVER   BREG, ='2'
TRY     MOVER   AREG, MARKS(BREG)
        COMP    AREG, ='0'
        BC      NE, NEXT
        INCM    PRIMES
        MOVEM   BREG, PRIME
        MOVER   CREG, PRIME
        MULT    CREG, PRIME
MARK    COMP    CREG, LIMIT
        BC      GE, NEXT
        MOVEM   BREG, MARKS(CREG)
        ADD     CREG, PRIME
        BC      ANY, MARK
NEXT    ADD     BREG, ='1'
        COMP    BREG, LIMIT
        BC      LT, TRY
        ADD     DREG, ='1'
        COMP    DREG, ='100'
        BC      LT, ROUND
        PRINT   PRIMES
        STOP
        LTORG
LIMIT   DC      100000
PRIME   DS      1
PRIMES  DS      1
MARKS   DS      100000
        END
