        MACRO
        ACCUMULATE &TOTAL, &AMOUNT, &REGISTER=AREG
        MOVER   &REGISTER, &TOTAL ; fetch the running total
        ADD     &REGISTER, &AMOUNT
        MOVEM   &REGISTER, &TOTAL ; and put it back
        MEND
        MACRO
        ADD_IF_POSITIVE &TOTAL, &AMOUNT, &USING=AREG
        MOVER   &USING, &AMOUNT
        COMP    &USING, ZERO ; a refund is skipped
        BC      LE, SKIP_&SYSNDX
        ACCUMULATE &TOTAL, &AMOUNT, REGISTER=&USING
SKIP_&SYSNDX INCM ENTRIES_SEEN
        MEND
