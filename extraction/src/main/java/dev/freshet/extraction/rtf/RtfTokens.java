package dev.freshet.extraction.rtf;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.freshet.connectors.UnreadableException;

/** Cuts RTF into groups, control words and bytes of text. */
final class RtfTokens {
    interface Listener {
        void open();

        void close();

        /** A control symbol is a word of one character. Without a number, the argument is 1. */
        void word(String word, int argument);

        void textByte(int value);
    }

    private static final int MAX_DEPTH = 1000;

    private final byte[] bytes;
    private final Listener listener;
    private int at;

    RtfTokens(byte[] bytes, Listener listener) {
        this.bytes = bytes;
        this.listener = listener;
    }

    void run() throws UnreadableException {
        int depth = 0;
        do {
            if (at >= bytes.length) {
                throw UnreadableException.damaged("The file is incomplete: it ends within a group");
            }
            int c = next();
            if (c == '{') {
                if (++depth > MAX_DEPTH) {
                    throw UnreadableException.unusable("The file is nested too deeply");
                }
                listener.open();
            } else if (c == '}') {
                depth--;
                listener.close();
            } else if (c == '\\') {
                control();
            } else if (c != '\r' && c != '\n') {
                listener.textByte(c);
            }
        } while (depth > 0);
    }

    private void control() {
        if (!isLetter(peek())) {
            int symbol = next();
            if (symbol == '\'') {
                listener.textByte((Character.digit(next(), 16) << 4 | Character.digit(next(), 16)) & 0xFF);
            } else if (symbol == '\\' || symbol == '{' || symbol == '}') {
                listener.textByte(symbol);
            } else {
                listener.word(symbol == '\n' || symbol == '\r' ? "par" : Character.toString(symbol), 1);
            }
            return;
        }
        int start = at;
        while (isLetter(peek())) {
            at++;
        }
        String word = new String(bytes, start, at - start, US_ASCII);
        int argument = number();
        at += peek() == ' ' ? 1 : 0;
        if (word.equals("bin")) {
            at += Math.max(0, Math.min(argument, bytes.length - at));
        } else {
            listener.word(word, argument);
        }
    }

    private int number() {
        int sign = peek() == '-' ? -1 : 1;
        at += sign < 0 ? 1 : 0;
        int start = at;
        long value = 0;
        while (peek() >= '0' && peek() <= '9') {
            value = Math.min(Integer.MAX_VALUE, value * 10 + next() - '0');
        }
        return at == start ? 1 : sign * (int) value;
    }

    private int peek() {
        return at < bytes.length ? bytes[at] & 0xFF : 0;
    }

    private int next() {
        int value = peek();
        at++;
        return value;
    }

    private static boolean isLetter(int c) {
        return c < 0x80 && Character.isLetter(c);
    }
}
