package dev.freshet.extraction.pdf;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.connectors.UnreadableException;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Reads a page's picture with Tesseract, through pipes. */
public final class Ocr {
    public static final Ocr NONE = new Ocr(List.of(), () -> {});

    private final List<String> command;
    private final Runnable afterPage;

    /** @param command from {@link #command} */
    public Ocr(List<String> command, Runnable afterPage) {
        this.command = command;
        this.afterPage = afterPage;
    }

    /** Empty if there are no languages, or Tesseract is not on the PATH. */
    public static List<String> command(List<String> languages) {
        return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                .filter(folder -> !languages.isEmpty() && new File(folder).isAbsolute())
                .flatMap(folder -> Stream.of(new File(folder, "tesseract"), new File(folder, "tesseract.exe")))
                .filter(program -> program.isFile() && program.canExecute())
                .findFirst()
                .map(program -> List.of(program.getPath(), "stdin", "stdout", "-l", String.join("+", languages)))
                .orElse(List.of());
    }

    boolean isAvailable() {
        return !command.isEmpty();
    }

    /** Paragraphs with blank lines between them. */
    String read(BufferedImage grey, int dpi) throws IOException {
        ProcessBuilder builder =
                new ProcessBuilder(new ArrayList<>(command)).redirectError(ProcessBuilder.Redirect.DISCARD);
        builder.command().addAll(List.of("--dpi", String.valueOf(dpi)));
        builder.environment().put("OMP_THREAD_LIMIT", "1");
        Process tesseract = builder.start();
        try (InputStream text = tesseract.getInputStream()) {
            try (OutputStream picture = tesseract.getOutputStream()) {
                picture.write("P5 %d %d 255\n"
                        .formatted(grey.getWidth(), grey.getHeight())
                        .getBytes(US_ASCII));
                picture.write(((DataBufferByte) grey.getRaster().getDataBuffer()).getData());
            }
            String page = new String(text.readAllBytes(), UTF_8);
            if (tesseract.onExit().join().exitValue() == 0) {
                afterPage.run();
                return page;
            }
        } catch (IOException endedEarly) {
            tesseract.destroyForcibly();
        }
        throw UnreadableException.damaged(
                "Tesseract could not read a page; check that it has the languages in 'extraction.ocr-languages'");
    }
}
