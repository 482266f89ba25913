SUM     START   1000
FIRST   LDX     ZERO
        LDA     ZERO
LOOP    ADD     TABLE,X
        TIX     COUNT
        JLT     LOOP
        STA     TOTAL
        RSUB
ZERO    WORD    0
COUNT   WORD    3
EOF     BYTE    C'EOF'
TABLE   RESW    10
TOTAL   RESB    3
        END     FIRST
