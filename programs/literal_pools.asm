; Turns degrees Celsius into Fahrenheit, and back, with two literal pools.
; Try: toolchain show symtab,littab,pooltab,ic1 literal_pools.asm
;
;; case: water boils
;; input: 100
;; output: 212 100
;; case: the scales meet
;; input: -40
;; output: -40 -40

        START   300
        READ    DEGREES
        MOVER   AREG, DEGREES
        MULT    AREG, ='9'
        DIV     AREG, ='5'
        ADD     AREG, ='32'
        PRINT   AREG
        BC      ANY, RESUME     ; control must not run into the pool
        LTORG                   ; places 9, 5 and 32

        ORIGIN  320             ; leaves a gap
BACK    SUB     AREG, ='32'     ; a new pool, so a second copy of 32
        MULT    AREG, ='5'
        DIV     AREG, ='9'
        PRINT   AREG
        STOP
RESUME  EQU     BACK            ; a second name, which takes no word
DEGREES DS      1
        END                     ; places 32, 5 and 9
