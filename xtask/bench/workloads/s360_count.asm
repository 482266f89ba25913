* Counts to 100,000,000, with the three steps that the other machines' loops have.
COUNT    START 0
         USING *,15
MORE     A     2,=F'1'
         C     2,LAST
         BL    MORE
         ST    2,RESULT
         BR    14
LAST     DC    F'100000000'
RESULT   DS    F
         END
