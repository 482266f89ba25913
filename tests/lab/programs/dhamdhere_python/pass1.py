"""Pass I of a two-pass assembler, for programs without literals. A label ends in a colon."""

INSTRUCTIONS = ["STOP", "ADD", "SUB", "MULT", "MOVER", "MOVEM", "COMP", "BC", "DIV", "READ", "PRINT"]
REGISTERS = ["AREG", "BREG", "CREG", "DREG"]
CONDITIONS = ["LT", "LE", "EQ", "GT", "GE", "ANY"]

symtab: dict[str, int | None] = {}


def operand_code(word: str) -> str:
    for names in (REGISTERS, CONDITIONS):
        if word in names:
            return f"({names.index(word) + 1})"
    symtab.setdefault(word, None)
    return f"(S,{list(symtab).index(word) + 1})"


def main() -> None:
    with open("source.asm") as source:
        statements = [line.replace(",", " ").split() for line in source if line.strip()]
    lc = 0
    print("Intermediate code")
    for words in statements:
        if words[0].endswith(":"):
            symtab[words.pop(0)[:-1]] = lc
        mnemonic, *operands = words
        if mnemonic == "START":
            print(f"(AD,01) (C,{operands[0]})")
            lc = int(operands[0])
        elif mnemonic == "END":
            print("(AD,02)")
        elif mnemonic == "DC":
            print(lc, f"(DL,01) (C,{operands[0]})")
            lc += 1
        elif mnemonic == "DS":
            print(lc, f"(DL,02) (C,{operands[0]})")
            lc += int(operands[0])
        else:
            print(lc, f"(IS,{INSTRUCTIONS.index(mnemonic):02})", *map(operand_code, operands))
            lc += 1
    print("\nSymbol table")
    for name, address in symtab.items():
        print(name, address)


main()
