        MACRO
        FILL    &AREA, &COUNT
        LCL     &I
&I      SET     1
.MORE   MOVEM   AREG, &AREA+&I
&I      SET     &I+1
        AIF     (&I LE &COUNT) .MORE
        MEND
        FILL    AREA, 500000
