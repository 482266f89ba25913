; Pattern macros have no name: a line that fits the header is a call.
; Three of them make a tiny language of assignments.
;
;; input: 6 7
;; output: 48

        PATTERN %1 = %2 + %3
        MOVER   AREG, %2
        ADD     AREG, %3
        MOVEM   AREG, %1
        MEND

        PATTERN %1 = %2 * %3
        MOVER   AREG, %2
        MULT    AREG, %3
        MOVEM   AREG, %1
        MEND

        PATTERN ASK FOR %1 AND %2
        READ    %1
        READ    %2
        MEND

        START   100
        ASK FOR X AND Y
        Z = X * Y
        Z = Z + X
        PRINT   Z
        STOP
X       DS      1
Y       DS      1
Z       DS      1
        END
