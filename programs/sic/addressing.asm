. Each format and each addressing mode of SIC/XE. See `toolchain show addressing`.
.
.;; memory: NEAR = 30, FAR = 4126
MODES   START   0
FIRST   STL     BACK            PC-relative
        +LDB    #FAR            format 4, which needs an M record
        BASE    FAR
        CLEAR   A               format 2
        LDX     #3              immediate
        ADD     PAIR,X          indexed
        ADD     =10             a literal
        STA     @WHERE          indirect
        +ADD    #4096           too large for twelve bits
        FLOAT                   format 1
        STA     FAR             base-relative, because PC does not reach
        J       @BACK
        LTORG
PAIR    WORD    10,20
WHERE   WORD    NEAR
NEAR    RESW    1
BACK    RESW    1
GAP     RESB    4096
FAR     RESW    1
        END     FIRST
