; Prints X*X + Y*Y, with a subroutine that squares a number.
; The machine has no call instruction. An instruction is a number, though,
; so the caller copies a branch back to itself over the subroutine's last word.
;
;; input: 3 4
;; output: 25

        START   100
        READ    ARG
        MOVER   DREG, BACK1
        BC      ANY, SQUARE
FIRST   MOVEM   AREG, SUM
        READ    ARG
        MOVER   DREG, BACK2
        BC      ANY, SQUARE
SECOND  ADD     AREG, SUM
        PRINT   AREG
        STOP

; Leaves ARG * ARG in AREG. DREG holds the instruction that returns.
SQUARE  MOVEM   DREG, RETURN
        MOVER   AREG, ARG
        MULT    AREG, ARG
RETURN  STOP                    ; replaced before it runs

BACK1   BC      ANY, FIRST      ; these two are only ever copied
BACK2   BC      ANY, SECOND
ARG     DS      1
SUM     DS      1
        END
