package dev.freshet.extraction.office;

import static dev.freshet.extraction.Samples.relations;
import static dev.freshet.extraction.Samples.zip;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;

/** Writes the records of an xlsb file, which no library here can. */
public final class BinaryWorkbook {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    public static byte[] sample() throws IOException {
        BinaryWorkbook styles = new BinaryWorkbook()
                .add(44, (short) 164, "0.0\"%\"")
                .add(43, (short) 220, (short) 0, (short) 400, new byte[15], "Arial")
                .add(43, (short) 220, (short) 8, (short) 400, new byte[15], "Arial")
                .add(47, new byte[16])
                .add(617, 3)
                .add(47, new byte[16])
                .add(47, (short) 0, (short) 164, new byte[12])
                .add(47, 0, (short) 1, new byte[10]);
        BinaryWorkbook sheet = new BinaryWorkbook()
                .add(0, 0)
                .add(7, 0, 0, 0)
                .add(6, 1, 0, "Share")
                .add(0, 1)
                .add(6, 0, 0, "Pump")
                .add(5, 1, 1, 12.5)
                .add(0, 2)
                .add(6, 0, 2, "Retired")
                .add(0, 3)
                .add(8, 0, 0, "Seal")
                .add(13, 0, 17 << 2 | 2);
        return zip(Map.of(
                "_rels/.rels", relations("officeDocument", "xl/workbook.bin"),
                "xl/_rels/workbook.bin.rels",
                        relations("worksheet", "s.bin", "styles", "styles.bin", "sharedStrings", "t.bin"),
                "xl/_rels/s.bin.rels", relations("comments", "c.bin"),
                "xl/workbook.bin",
                        new BinaryWorkbook().add(156, 0, 1, "r0", "Stock").bytes(),
                "xl/styles.bin", styles.bytes(),
                "xl/t.bin", new BinaryWorkbook().add(19, new byte[1], "Part").bytes(),
                "xl/c.bin",
                        new BinaryWorkbook()
                                .add(635, 0, 1, 1, 1, 1)
                                .add(637, new byte[1], "Estimated")
                                .bytes(),
                "xl/s.bin", sheet.bytes()));
    }

    private BinaryWorkbook add(int type, Object... fields) {
        ByteBuffer data = ByteBuffer.allocate(127).order(ByteOrder.LITTLE_ENDIAN);
        for (Object field : fields) {
            if (field instanceof String text) {
                data.putInt(text.length()).put(text.getBytes(UTF_16LE));
            } else if (field instanceof Integer number) {
                data.putInt(number);
            } else if (field instanceof Short number) {
                data.putShort(number);
            } else if (field instanceof Double number) {
                data.putDouble(number);
            } else {
                data.put((byte[]) field);
            }
        }
        out.writeBytes(type < 128 ? new byte[] {(byte) type} : new byte[] {(byte) (type | 128), (byte) (type >> 7)});
        out.write(data.position());
        out.write(data.array(), 0, data.position());
        return this;
    }

    private byte[] bytes() {
        return out.toByteArray();
    }
}
