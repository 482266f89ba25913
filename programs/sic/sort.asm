. Insertion sort. Each word in turn moves left past the larger ones.
.
.;; memory: LIST = -40 -7 0 3 3 12 58 900
SORT    START   0
FIRST   LDS     #3              the step from one word to the next
OUTER   LDX     SORTED
        LDT     LIST,X          the word to insert
INNER   LDA     LIST-3,X
        COMPR   A,T
        JGT     SHIFT
        J       PLACE
SHIFT   STA     LIST,X
        SUBR    S,X
        RMO     X,A
        COMP    #0
        JGT     INNER
PLACE   STT     LIST,X
        LDA     SORTED
        ADD     #3
        STA     SORTED
        COMP    #BYTES
        JLT     OUTER
        RSUB
SORTED  WORD    3               how many bytes are in order
LIST    WORD    12,3,900,-7,58,0,3,-40
BYTES   EQU     *-LIST
        END     FIRST
