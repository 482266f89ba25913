* Writes two numbers as text, with a subroutine that takes off one
* digit at a time. The 360 keeps characters in EBCDIC.
* Try: toolchain run --trace s360_digits.asm
*
*;; memory: FIRST = C'  1964', SECOND = C'  -360'
*;; memory: SECOND+5 = X'F0'
DIGITS   START 0
         USING *,15
         LH    1,YEAR
         BAL   11,SPELL
         MVC   FIRST,TEXT
         LH    1,MODEL
         BAL   11,SPELL
         MVC   SECOND,TEXT
         BR    14
* SPELL puts the number in register 1 into TEXT, and returns by 11.
SPELL    MVI   TEXT,C' '
         MVC   TEXT+1(L'TEXT-1),TEXT  Each byte copies the one before it.
         LA    4,TEXT+L'TEXT-1
         LPR   3,1
DIGIT    SR    2,2
         D     2,=F'10'
         STC   2,0(,4)
         OI    0(4),C'0'          The digits are X'F0' to X'F9'.
         BCTR  4,0
         LTR   3,3
         BP    DIGIT
         LTR   1,1
         BNMR  11
         MVI   0(4),C'-'
         BR    11
YEAR     DC    H'1964'
MODEL    DC    H'-360'
FIRST    DS    CL6
SECOND   DS    CL6
TEXT     DS    CL6
         END
