; A loop at expansion time: SET, AIF and a sequencing symbol write one
; ADD for each word, so the program that runs has no loop at all.
;
;; output: 60
;; memory: AREG = 60

        MACRO
        TOTAL   &LIST, &N, &REG=AREG
        LCL     &I
        MOVER   &REG, &LIST
&I      SET     1
.MORE   AIF     (&I GE &N) .DONE
        ADD     &REG, &LIST+&I
&I      SET     &I+1
        AGO     .MORE
.DONE   MEND

        START   100
        TOTAL   MARKS, 3
        PRINT   AREG
        STOP
MARKS   DC      10, 20, 30
        END
