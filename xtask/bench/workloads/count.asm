MORE    ADD     AREG, ='1'
        COMP    AREG, ='100000000'
        BC      LT, MORE
        PRINT   AREG
        STOP
        END
