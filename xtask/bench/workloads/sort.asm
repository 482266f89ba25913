; Sorts 8,000 scattered numbers by insertion, and prints the least, the middle and the greatest.
MORE    MOVER   CREG, NEW       ; the next number is NEW * 75 + 74, modulo 65537
        MULT    CREG, ='75'
        ADD     CREG, ='74'
        MOVEM   CREG, NEW
        DIV     CREG, ='65537'
        MULT    CREG, ='65537'
        SUBM    CREG, NEW
        MOVEM   AREG, HOLE
        MOVER   BREG, HOLE
SHIFT   COMP    BREG, ='0'
        BC      EQ, PLACE
        MOVER   CREG, LIST-1(BREG)
        COMP    CREG, NEW
        BC      LE, PLACE
        MOVEM   CREG, LIST(BREG)
        SUB     BREG, ='1'
        BC      ANY, SHIFT
PLACE   MOVER   CREG, NEW
        MOVEM   CREG, LIST(BREG)
        ADD     AREG, ='1'
        COMP    AREG, ='8000'
        BC      LT, MORE
        PRINT   LIST
        PRINT   LIST+4000
        PRINT   LIST+7999
        STOP
        LTORG
NEW     DC      1
HOLE    DS      1
LIST    DS      8000
        END
