//! Mnemonics of other machines, known only so as to tell labels from operations and to explain mistakes.

use std::sync::LazyLock;

use toolchain_lexer::Names;

const SIC: &str = "ADDF ADDR AND BASE BYTE CLEAR COMPF COMPR CSECT DIVF DIVR EXTDEF EXTREF FIX FLOAT HIO J JEQ JGT \
    JLT JSUB LDA LDB LDCH LDF LDL LDS LDT LDX LPS MULF MULR NOBASE NORM OR RD RESB RESW RMO RSUB SHIFTL SHIFTR SIO \
    SSK STA STB STCH STF STI STL STS STSW STT STX SUBF SUBR SVC TD TIO TIX TIXR USE WD WORD";

const IBM_360: &str = "A AH AL ALR AP AR B BAL BALR BCR BCT BCTR BE BH BL BM BNE BNH BNL BNZ BP BR BXH BXLE BZ C CH \
    CL CLC CLI CLR CNOP CP CR CVB CVD D DR DROP DSECT ENTRY EX EXTRN IC L LA LCR LH LM LNR LPR LR LTR M MH MR MVC MVI \
    N NC NI NR O OC OI PACK S SH SL SLA SLL SLR SP SR SRA SRL ST STC STH STM TM TR TRT UNPK USING X XC XI XR ZAP";

/// Words from other assemblers, and what this machine has for each.
const COUNTERPARTS: [(&str, &str); 20] = [
    ("LOAD", "MOVER AREG, X"),
    ("STORE", "MOVEM AREG, X"),
    ("WRITE", "PRINT X"),
    ("JMP", "BC ANY, LABEL"),
    ("JUMP", "BC ANY, LABEL"),
    ("GOTO", "BC ANY, LABEL"),
    ("SUBTRACT", "SUB AREG, X"),
    ("MULTIPLY", "MULT AREG, X"),
    ("DIVIDE", "DIV AREG, X"),
    ("COMPARE", "COMP AREG, X"),
    ("INPUT", "READ X"),
    ("OUTPUT", "PRINT X"),
    ("EXIT", "STOP"),
    ("HALT", "STOP"),
    ("HLT", "STOP"),
    ("INC", "INCR AREG"),
    ("DEC", "DECR AREG"),
    ("DW", "DC 5"),
    ("DB", "DC 5"),
    ("MOV", "MOVER AREG, X"),
];

pub(crate) fn mnemonics() -> impl Iterator<Item = &'static str> {
    SIC.split(' ').chain(IBM_360.split(' '))
}

/// The machine that has this mnemonic.
pub(crate) fn machine_of(word: &str) -> Option<&'static str> {
    static MACHINES: LazyLock<Names<&str>> = LazyLock::new(|| {
        let mut machines = Names::default();
        for (mnemonics, name) in [(SIC, "SIC"), (IBM_360, "IBM 360")] {
            mnemonics.split(' ').for_each(|mnemonic| _ = machines.intern(mnemonic, || name));
        }
        machines
    });
    MACHINES.get(word).copied()
}

pub(crate) fn counterpart(word: &str) -> Option<&'static str> {
    COUNTERPARTS.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|(_, statement)| *statement)
}
