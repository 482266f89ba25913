import java.io.BufferedReader;
import java.io.FileReader;
import java.io.IOException;
import java.util.List;

/** Pass 1 of the assembler for the IBM 360. It prints the symbol table. */
public class Pass1 {
    static final List<String> RR = List.of("LR", "AR", "SR", "CR", "BR", "BALR");
    static final List<String> RX = List.of("L", "A", "S", "C", "ST", "LA", "B");

    public static void main(String[] args) throws IOException {
        int lc = 0;
        System.out.println("Symbol\tValue\tR/A");
        try (BufferedReader source = new BufferedReader(new FileReader("program.txt"))) {
            for (String line = source.readLine(); line != null; line = source.readLine()) {
                String[] fields = line.split(" ");
                String label = fields[0], opcode = fields[1];
                int length = 0;
                if (opcode.equals("START")) {
                    lc = Integer.parseInt(fields[2]);
                } else if (opcode.equals("DC") || opcode.equals("DS")) {
                    lc = (lc + 3) / 4 * 4;
                    length = 4 * fullwords(fields[2]);
                } else if (RR.contains(opcode)) {
                    length = 2;
                } else if (RX.contains(opcode)) {
                    length = 4;
                }
                if (!label.isEmpty()) {
                    System.out.println(String.join("\t", label, Integer.toString(lc), "R"));
                }
                lc += length;
            }
        }
    }

    /** The operand is such as F, 10F or F'1,2,3'. */
    static int fullwords(String operand) {
        String factor = operand.substring(0, operand.indexOf('F'));
        return (factor.isEmpty() ? 1 : Integer.parseInt(factor)) * operand.split(",").length;
    }
}
