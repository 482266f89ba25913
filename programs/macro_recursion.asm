; A macro that calls itself raises X to a power by repeated squaring,
; and IRP calls it once for each exponent in a list.
;
;; input: 2
;; output: 2 32 1024

        MACRO
        POWER   &X, &N
        LCL     &HALF
&HALF   SET     &N/2
        IF      (&N EQ 1)
        MOVER   AREG, &X
        MEXIT
        ENDIF
        POWER   &X, &HALF
        MOVEM   AREG, TEMP
        MULT    AREG, TEMP
        IF      (&HALF*2 NE &N)
        MULT    AREG, &X
        ENDIF
        MEND

        START   100
        READ    BASE
        IRP     &E, 1, 5, 10
        POWER   BASE, &E
        PRINT   AREG
        ENDM
        STOP
BASE    DS      1
TEMP    DS      1
        END
