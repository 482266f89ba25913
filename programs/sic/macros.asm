. Draws a bar with two macros. Each call gets its own labels for those that start with $.
.
.;; output: "[#####ooo]\n"
BAR     START   0
PUT     MACRO   &CHAR
        LDCH    =C'&CHAR'
        WD      #1
        MEND
REPEAT  MACRO   &CHAR,&TIMES=3
        CLEAR   X
        LDT     #&TIMES
        LDCH    =C'&CHAR'
$AGAIN  WD      #1
        TIXR    T
        JLT     $AGAIN
        MEND
FIRST   PUT     [
        REPEAT  #,TIMES=5
        REPEAT  o
        PUT     ]
        LDA     #10
        WD      #1
        RSUB
        END     FIRST
