/* Pass 1 of the SIC assembler. Each line of input.txt has three fields, and ** stands for an empty one. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int is_instruction(const char *opcode) {
    char mnemonic[10], code[10];
    int found = 0;
    FILE *optab = fopen("optab.txt", "r");
    while (fscanf(optab, "%s %s", mnemonic, code) == 2)
        if (strcmp(mnemonic, opcode) == 0) found = 1;
    fclose(optab);
    return found;
}

int size_of(const char *opcode, const char *operand) {
    if (is_instruction(opcode)) return 3;
    if (strcmp(opcode, "WORD") == 0) return 3;
    if (strcmp(opcode, "RESW") == 0) return 3 * atoi(operand);
    if (strcmp(opcode, "RESB") == 0) return atoi(operand);
    if (strcmp(opcode, "BYTE") == 0) {
        int length = strlen(operand) - 3;
        return operand[0] == 'X' ? length / 2 : length;
    }
    printf("Invalid opcode %s\n", opcode);
    exit(1);
}

int main(void) {
    char label[10], opcode[10], operand[10], names[10][10];
    int addresses[10], symbols = 0;
    FILE *input = fopen("input.txt", "r");
    FILE *intermediate = fopen("intermediate.txt", "w");
    FILE *symtab = fopen("symtab.txt", "w");

    fscanf(input, "%s %s %s", label, opcode, operand);
    int start = strtol(operand, NULL, 16);
    int locctr = start;
    fprintf(intermediate, "\t%s\t%s\t%s\n", label, opcode, operand);

    while (fscanf(input, "%s %s %s", label, opcode, operand) == 3) {
        fprintf(intermediate, "%X\t%s\t%s\t%s\n", locctr, label, opcode, operand);
        if (strcmp(opcode, "END") == 0) break;
        if (strcmp(label, "**") != 0) {
            strcpy(names[symbols], label);
            addresses[symbols++] = locctr;
        }
        locctr += size_of(opcode, operand);
    }

    for (int i = 0; i < symbols; i++) fprintf(symtab, "%s\t%X\n", names[i], addresses[i]);
    printf("The length of the program is %X\n", locctr - start);
    return 0;
}
