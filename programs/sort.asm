; Reads a count and that many numbers, and prints them in order.
; Insertion sort: LIST(BREG) is the word BREG places after LIST.
;
;; case: mixed
;; input: 6   5 -2 9 0 5 1
;; output: -2 0 1 5 5 9
;; memory: LIST = -2 0 1 5 5 9
;; case: one number
;; input: 1   7
;; output: 7
;; case: no numbers
;; input: 0
;; output:

        START   100
        READ    COUNT
        MOVER   AREG, ='0'      ; how many are in the list
MORE    COMP    AREG, COUNT
        BC      GE, SHOW
        READ    NEW
        MOVEM   AREG, HOLE
        MOVER   BREG, HOLE      ; where NEW may go
SHIFT   COMP    BREG, ='0'
        BC      EQ, PLACE
        MOVER   CREG, LIST-1(BREG)
        COMP    CREG, NEW
        BC      LE, PLACE
        MOVEM   CREG, LIST(BREG)    ; a larger number moves up
        SUB     BREG, ='1'
        BC      ANY, SHIFT
PLACE   MOVER   CREG, NEW
        MOVEM   CREG, LIST(BREG)
        ADD     AREG, ='1'
        BC      ANY, MORE
SHOW    MOVER   BREG, ='0'
NEXT    COMP    BREG, COUNT
        BC      GE, DONE
        PRINT   LIST(BREG)
        ADD     BREG, ='1'
        BC      ANY, NEXT
DONE    STOP
        LTORG
COUNT   DS      1
NEW     DS      1
HOLE    DS      1
LIST    DS      100
        END
