; Reads N and prints N!, by multiplying N, N-1, ... 2 together.
;
;; case: five
;; input: 5
;; output: 120
;; case: zero gives the empty product
;; input: 0
;; output: 1
;; case: the largest that fits in a word
;; input: 20
;; output: 2432902008176640000
;; case: too large
;; input: 21
;; fault: overflow

        START   100
        READ    N
        MOVER   AREG, ='1'      ; the product so far
AGAIN   MOVER   BREG, N
        COMP    BREG, ='1'
        BC      LE, DONE        ; no factor is left
        MULT    AREG, N
        SUB     BREG, ='1'
        MOVEM   BREG, N
        BC      ANY, AGAIN
DONE    MOVEM   AREG, RESULT
        PRINT   RESULT
        STOP
N       DS      1
RESULT  DS      1
        END
