; Prints the first COUNT Fibonacci numbers.
; Arithmetic sets the condition code, so the loop needs no COMP.
;
;; case: ten
;; input: 10
;; output: 0 1 1 2 3 5 8 13 21 34
;; memory: THIS = 55, NEXT = 89
;; case: none
;; input: 0
;; output:

        START   100
        READ    CREG            ; how many are still to come
AGAIN   SUB     CREG, ='1'
        BC      LT, DONE
        PRINT   THIS
        MOVER   AREG, NEXT
        MOVER   BREG, NEXT
        ADD     BREG, THIS
        MOVEM   AREG, THIS
        MOVEM   BREG, NEXT
        BC      ANY, AGAIN
DONE    STOP
THIS    DC      '0'
NEXT    DC      '1'
        END
