/* Pass I of a two-pass assembler. It reads input.txt, and writes the intermediate code and the tables. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MOST 50

struct entry {
    char name[20];
    int address;
};

/* A word's code is its place in its list. */
const char *instructions[] = {"STOP", "MOVER", "MOVEM", "ADD", "SUB", "MULT", "DIV", "BC", "COMP", "READ", "PRINT", NULL};
const char *directives[] = {"", "START", "END", "ORIGIN", "EQU", "LTORG", NULL};
const char *declarations[] = {"", "DC", "DS", NULL};
const char *registers[] = {"", "AREG", "BREG", "CREG", "DREG", NULL};
const char *conditions[] = {"", "LT", "LE", "EQ", "GT", "GE", "ANY", NULL};

struct entry symtab[MOST], littab[MOST];
int pooltab[MOST];
int symbols, literals, pools, lc;
FILE *ic;

int find(const char **list, const char *word) {
    for (int i = 0; list[i]; i++)
        if (strcmp(list[i], word) == 0) return i;
    return -1;
}

int symbol(const char *name) {
    for (int i = 0; i < symbols; i++)
        if (strcmp(symtab[i].name, name) == 0) return i;
    strcpy(symtab[symbols].name, name);
    return symbols++;
}

int literal(const char *text) {
    for (int i = pooltab[pools]; i < literals; i++)
        if (strcmp(littab[i].name, text) == 0) return i;
    strcpy(littab[literals].name, text);
    return literals++;
}

int number(const char *text) {
    return atoi(text + strspn(text, "='"));
}

int evaluate(const char *expression) {
    char name[20];
    int offset = 0;
    if (sscanf(expression, "%d", &offset) == 1) return offset;
    sscanf(expression, "%19[^+-]%d", name, &offset);
    return symtab[symbol(name)].address + offset;
}

void place_literals(void) {
    if (pooltab[pools] == literals) return;
    for (int i = pooltab[pools]; i < literals; i++) {
        littab[i].address = lc++;
        fprintf(ic, "(DL,01) (C,%d)\n", number(littab[i].name));
    }
    pooltab[++pools] = literals;
}

void write_operand(const char *word) {
    if (find(registers, word) > 0) fprintf(ic, " (%d)", find(registers, word));
    else if (find(conditions, word) > 0) fprintf(ic, " (%d)", find(conditions, word));
    else if (word[0] == '=') fprintf(ic, " (L,%d)", literal(word) + 1);
    else fprintf(ic, " (S,%d)", symbol(word) + 1);
}

void process(char *line) {
    const char *separators = " ,\t\r\n";
    char *label = NULL, *mnemonic = strtok(line, separators);
    if (!mnemonic) return;
    if (find(instructions, mnemonic) < 0 && find(directives, mnemonic) < 0) {
        label = mnemonic;
        mnemonic = strtok(NULL, separators);
        symtab[symbol(label)].address = lc;
    }
    char *operand = strtok(NULL, separators);

    if (find(instructions, mnemonic) >= 0) {
        fprintf(ic, "(IS,%02d)", find(instructions, mnemonic));
        for (; operand; operand = strtok(NULL, separators)) write_operand(operand);
        fprintf(ic, "\n");
        lc++;
    } else if (find(declarations, mnemonic) > 0) {
        fprintf(ic, "(DL,%02d) (C,%d)\n", find(declarations, mnemonic), number(operand));
        if (strcmp(mnemonic, "DS") == 0) lc += number(operand);
        if (strcmp(mnemonic, "DC") == 0) lc += 1;
    } else if (operand && strcmp(mnemonic, "END") != 0) {
        int value = evaluate(operand);
        fprintf(ic, "(AD,%02d) (C,%d)\n", find(directives, mnemonic), value);
        if (strcmp(mnemonic, "START") == 0) lc = value;
        if (strcmp(mnemonic, "ORIGIN") == 0) lc = value;
        if (strcmp(mnemonic, "EQU") == 0) symtab[symbol(label)].address = value;
    } else {
        fprintf(ic, "(AD,%02d)\n", find(directives, mnemonic));
        place_literals();
    }
}

void print_table(const char *title, const struct entry *table, int rows) {
    printf("%s\n", title);
    for (int i = 0; i < rows; i++) printf("%d\t%s\t%d\n", i + 1, table[i].name, table[i].address);
    printf("\n");
}

int main(void) {
    char line[100];
    FILE *source = fopen("input.txt", "r");
    ic = fopen("ic.txt", "w");
    if (!source || !ic) {
        printf("Cannot open the files\n");
        return 1;
    }
    while (fgets(line, sizeof line, source)) process(line);
    fclose(ic);

    print_table("Symbol table", symtab, symbols);
    print_table("Literal table", littab, literals);
    printf("Pool table\n");
    for (int i = 0; i < pools; i++) printf("#%d\n", pooltab[i] + 1);
    return 0;
}
