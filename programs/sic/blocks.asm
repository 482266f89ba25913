. Writes its input backwards. The buffer is declared where it is used, but its block is placed last,
. so format 3 reaches everything else without a base.
.
.;; case: a word
.;; input: "stressed"
.;; output: "desserts"
.;; case: no input
.;; output: ""
MIRROR  START   0
        USE     DATA
DEVICE  BYTE    X'F1'
        USE     LARGE
BUFFER  RESB    4000
        USE
FIRST   LDT     #4000
READ    RD      DEVICE
        COMP    #0
        JEQ     WRITE
        STCH    BUFFER,X
        TIXR    T
        JLT     READ
WRITE   RMO     X,A
        COMP    #0
        JEQ     DONE
        SUB     #1
        RMO     A,X
        LDCH    BUFFER,X
        WD      SCREEN
        J       WRITE
DONE    RSUB
        USE     DATA
SCREEN  BYTE    X'05'
        END     FIRST
