package dev.freshet.connectors.extract.encoding;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;

/**
 * Bytes read as UTF-8, with those that do not fit read as windows-1252: what is left when a line is pasted in from an
 * older file.
 *
 * @param sequences how many valid characters are beyond ASCII
 * @param strays how many bytes did not fit
 * @param endsInsideCharacter whether the only fault is an unfinished last character
 */
record Utf8(String text, long sequences, int strays, boolean endsInsideCharacter) {
    private static final String WESTERN = western();

    static Utf8 read(byte[] bytes) {
        CharsetDecoder decoder = UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        int strays = 0;
        while (decoder.decode(in, out, false).isError()) {
            out.put(WESTERN.charAt(in.get() & 0xFF));
            strays++;
        }
        boolean unfinished = strays == 0 && in.hasRemaining();
        for (; in.hasRemaining(); strays++) {
            out.put(WESTERN.charAt(in.get() & 0xFF));
        }
        String text = out.flip().toString();
        long beyondAscii = text.length() == bytes.length
                ? strays
                : text.chars().filter(c -> c >= 0x80).count();
        return new Utf8(text, beyondAscii - strays, strays, unfinished);
    }

    private static String western() {
        byte[] all = new byte[256];
        for (int i = 0; i < all.length; i++) {
            all[i] = (byte) i;
        }
        return new String(all, Decoder.WESTERN);
    }
}
