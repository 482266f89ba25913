; Prints the primes up to LIMIT, by trial division.
;
;; case: up to thirty
;; input: 30
;; output: 2 3 5 7 11 13 17 19 23 29
;; case: a square of a prime is not one
;; input: 9
;; output: 2 3 5 7
;; case: none below two
;; input: 1
;; output:

        START   100
        READ    LIMIT
        MOVER   AREG, ='1'      ; the candidate
NEXT    ADD     AREG, ='1'
        COMP    AREG, LIMIT
        BC      GT, DONE
        MOVEM   AREG, N
        MOVER   BREG, ='1'      ; the divisor
TRY     ADD     BREG, ='1'
        MOVEM   BREG, D
        MOVER   CREG, N
        DIV     CREG, D
        COMP    CREG, D
        BC      LT, PRIME       ; D has passed the square root of N
        MULT    CREG, D
        COMP    CREG, N
        BC      EQ, NEXT        ; D divides N
        BC      ANY, TRY
PRIME   PRINT   N
        BC      ANY, NEXT
DONE    STOP
LIMIT   DS      1
N       DS      1
D       DS      1
        END
