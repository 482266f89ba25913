; A macro can refuse its arguments with MNOTE. This program is wrong on
; purpose: run it to see how a message shows the calls that led to it.
;
;; error: 21 cannot divide by zero

        MACRO
        SHARE   &AMOUNT, &WAYS
        AIF     (&WAYS NE 0) .FINE
        MNOTE   'cannot divide by zero'
.FINE   MOVER   AREG, &AMOUNT
        DIV     AREG, ='&WAYS'
        MEND

        MACRO
        PAY     &PEOPLE
        SHARE   PRIZE, &PEOPLE
        PRINT   AREG
        MEND

        PAY     4
        PAY     0
        STOP
PRIZE   DC      100
        END
