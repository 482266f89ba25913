// A two-pass assembler for SIC. Usage: assembler FILE
#include <cstdio>
#include <fstream>
#include <map>
#include <sstream>
#include <string>
#include <vector>
using namespace std;

struct Statement {
    string label, opcode, operand;
    int address;
};

const map<string, int> optab = {
    {"LDA", 0x00}, {"LDX", 0x04}, {"STA", 0x0C}, {"STX", 0x10},  {"ADD", 0x18},  {"SUB", 0x1C},
    {"COMP", 0x28}, {"TIX", 0x2C}, {"JEQ", 0x30}, {"JLT", 0x38}, {"J", 0x3C}, {"RSUB", 0x4C},
};
map<string, int> symtab;

string in_hex(int value, int digits) {
    char text[16];
    snprintf(text, sizeof text, "%0*X", digits, value & 0xFFFFFF);
    return text;
}

string object_code(const Statement &statement) {
    const string &operand = statement.operand;
    if (optab.count(statement.opcode)) {
        size_t comma = operand.find(',');
        auto symbol = symtab.find(operand.substr(0, comma));
        int address = symbol == symtab.end() ? 0 : symbol->second;
        return in_hex(optab.at(statement.opcode), 2) + in_hex(address + (comma == string::npos ? 0 : 0x8000), 4);
    }
    if (statement.opcode == "WORD") return in_hex(stoi(operand), 6);
    if (statement.opcode != "BYTE") return "";
    string inside = operand.substr(2, operand.size() - 3), code;
    if (operand[0] == 'X') return inside;
    for (char character : inside) code += in_hex(character, 2);
    return code;
}

vector<Statement> pass_one(istream &source) {
    vector<Statement> program;
    int locctr = 0;
    for (string line; getline(source, line);) {
        if (line.empty() || line[0] == '.') continue;
        Statement statement;
        istringstream fields(line);
        if (!isspace(line[0])) fields >> statement.label;
        fields >> statement.opcode >> statement.operand;
        if (statement.opcode == "START") locctr = stoi(statement.operand, nullptr, 16);
        else if (!statement.label.empty()) symtab[statement.label] = locctr;
        statement.address = locctr;
        if (statement.opcode == "RESW") locctr += 3 * stoi(statement.operand);
        else if (statement.opcode == "RESB") locctr += stoi(statement.operand);
        else locctr += object_code(statement).size() / 2;
        program.push_back(statement);
    }
    return program;
}

void pass_two(const vector<Statement> &program) {
    const Statement &first = program.front(), &last = program.back();
    printf("H^%-6s^%06X^%06X\n", first.label.c_str(), first.address, last.address - first.address);
    string record;
    int start = 0, length = 0;
    for (const Statement &statement : program) {
        string code = object_code(statement);
        int size = code.size() / 2;
        if (length > 0 && (size == 0 || length + size > 30)) {
            printf("T^%06X^%02X%s\n", start, length, record.c_str());
            record = "";
            length = 0;
        }
        if (length == 0) start = statement.address;
        if (size > 0) record += "^" + code;
        length += size;
    }
    printf("E^%06X\n", symtab.count(last.operand) ? symtab[last.operand] : first.address);
}

int main(int argc, char *argv[]) {
    if (argc < 2) {
        printf("Usage: assembler FILE\n");
        return 1;
    }
    ifstream source(argv[1]);
    vector<Statement> program = pass_one(source);
    printf("SYMTAB\n");
    for (const auto &symbol : symtab) printf("%s\t%04X\n", symbol.first.c_str(), symbol.second);
    printf("\nObject program\n");
    pass_two(program);
}
