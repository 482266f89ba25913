. Reads a digit, and works out its factorial by recursion.
. SIC/XE has no stack, so the program keeps one: TOP holds the address of the first free word.
.
.;; case: five
.;; input: "5"
.;; memory: RESULT = 120
.;; case: the largest digit
.;; input: "9"
.;; memory: RESULT = 362880
.;; case: zero
.;; input: "0"
.;; memory: RESULT = 1
FACTOR  START   0
FIRST   RD      #0
        AND     #15             the low half of a digit's code is its value
        JSUB    FACT
        STA     RESULT
HALT    J       HALT
.
. FACT replaces A by its factorial. Each call saves L and its own number.
FACT    COMP    #1
        JGT     DEEPER
        LDA     #1
        RSUB
DEEPER  LDX     TOP
        STL     0,X
        STA     3,X
        LDS     #6
        ADDR    S,X
        STX     TOP
        SUB     #1
        JSUB    FACT
        LDX     TOP
        SUBR    S,X
        STX     TOP
        MUL     3,X
        LDL     0,X
        RSUB
RESULT  RESW    1
TOP     WORD    STACK
STACK   RESW    30
        END     FIRST
