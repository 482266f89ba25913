* Macros in Donovan's notation. FETCH asks for the type of its argument,
* and picks the instruction that fits it.
* Try: toolchain show mnt,mdt,ala,expanded --book donovan s360_macros.asm
*
*;; memory: BEST = 93, COUNT = 12
         MACRO
&NAME    FETCH &REG,&FROM
         AIF   (T'&FROM EQ 'H').HALF
&NAME    L     &REG,&FROM
         MEXIT
.HALF    ANOP
&NAME    LH    &REG,&FROM
         MEND
*
         MACRO
&NAME    RAISE &TO,&OTHER
&NAME    FETCH 2,&OTHER
         C     2,&TO
         BNH   KEEP&SYSNDX
         ST    2,&TO
KEEP&SYSNDX EQU *
         MEND
*
         MACRO
         BUMP  &WHAT,&BY=1
         L     2,&WHAT
         A     2,=F'&BY'
         ST    2,&WHAT
         MEND
*
MARKS    START 0
         USING *,15
GO       RAISE BEST,THEORY
         RAISE BEST,LAB
         RAISE BEST,ORAL
         BUMP  COUNT
         BUMP  COUNT,BY=10        A remark may follow the arguments.
         BR    14
THEORY   DC    F'71'
LAB      DC    H'93'
ORAL     DC    H'88'
BEST     DC    F'0'
COUNT    DC    F'1'
         END   GO
