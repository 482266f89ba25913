. Copies its input to its output in capital letters, on plain SIC.
. A device gives a zero byte when its input has ended.
.
.;; case: letters and signs
.;; input: "Beck, 1985: a-z {ok}\n"
.;; output: "BECK, 1985: A-Z {OK}\n"
.;; case: no input
.;; output: ""
SHOUT   START   2000
NEXT    TD      INPUT
        JEQ     NEXT            = means that the device is busy
        RD      INPUT
        COMP    ZERO
        JEQ     HALT
        COMP    SMALLA
        JLT     WRITE
        COMP    SMALLZ
        JGT     WRITE
        SUB     CASE
WRITE   TD      OUTPUT
        JEQ     WRITE
        WD      OUTPUT
        J       NEXT
HALT    J       HALT
INPUT   BYTE    X'F1'
OUTPUT  BYTE    X'05'
ZERO    WORD    0
SMALLA  WORD    C'a'
SMALLZ  WORD    C'z'
CASE    WORD    32              the distance from A to a
        END     NEXT
