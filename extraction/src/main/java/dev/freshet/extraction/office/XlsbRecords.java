package dev.freshet.extraction.office;

import static java.nio.charset.StandardCharsets.UTF_16LE;

import dev.freshet.extraction.archive.Archive;
import dev.freshet.extraction.table.Area;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Cuts a part of a binary workbook into its records: a type, a length, and that many bytes. See [MS-XLSB] 2.1.4. */
final class XlsbRecords {
    /** Far more than the longest cell, and than any other record that is read. */
    private static final int MAX_RECORD_BYTES = 1 << 20;

    interface Visitor {
        void visit(int type, ByteBuffer data);
    }

    private XlsbRecords() {}

    /** A part that is absent has none. */
    static void scan(Archive archive, String part, Visitor visitor) throws IOException {
        if (!archive.has(part)) {
            return;
        }
        try (InputStream in = new BufferedInputStream(archive.open(part))) {
            for (int first = in.read(); first >= 0; first = in.read()) {
                int type = number(first, in, 2);
                int length = number(in.read(), in, 4);
                if (length > MAX_RECORD_BYTES) {
                    in.skipNBytes(length);
                    continue;
                }
                byte[] data = in.readNBytes(length);
                if (data.length < length) {
                    throw new EOFException();
                }
                visitor.visit(type, ByteBuffer.wrap(data).order(ByteOrder.LITTLE_ENDIAN));
            }
        }
    }

    /** A count of characters, which is -1 for no string, and the characters. */
    static String string(ByteBuffer data) {
        int bytes = Math.multiplyExact(2, Math.max(0, data.getInt()));
        String text = UTF_16LE.decode(data.slice(data.position(), bytes)).toString();
        data.position(data.position() + bytes);
        return text;
    }

    static Area area(ByteBuffer data) {
        return new Area(data.getInt(), data.getInt(), data.getInt(), data.getInt());
    }

    /** Seven bits to a byte, the low ones first. The high bit says that more follow. */
    private static int number(int first, InputStream in, int maxBytes) throws IOException {
        int value = 0;
        int next = first;
        for (int i = 0; next >= 0; i++, next = in.read()) {
            value |= (next & 0x7F) << (7 * i);
            if (next < 0x80 || i + 1 == maxBytes) {
                return value;
            }
        }
        throw new EOFException();
    }
}
