package dev.freshet.connectors.remote;

import dev.freshet.connectors.extract.encoding.Decoder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads {@code ACCOUNT,EMAIL} lines, or a table of users as an admin console or a spreadsheet saves it. */
final class AccountsFile {
    private static final Pattern ADDRESS = Pattern.compile("[^,;\"\\s]+@[^,;\"\\s]+");
    private static final Pattern EMAIL_COLUMN = Pattern.compile(".*e?mail(address)?|samlnameid");
    /** Never a display name, which two people may share and anyone can choose. */
    private static final Pattern ACCOUNT_COLUMN = Pattern.compile(
            "(user|account|atlassian|atlassianaccount|object)?id|account|(user)?key|.*login|userprincipalname");

    private AccountsFile() {}

    /** By account, in lower case. */
    static Map<String, String> parse(byte[] bytes) throws IOException {
        String text = Decoder.decode(bytes, null, Decoder.WESTERN).text().replace("\uFEFF", "");
        Map<String, String> entries = new HashMap<>();
        List<Integer> accounts = List.of(0);
        int email = -1;
        boolean first = true;
        for (Row row : rowsOf(text)) {
            List<String> cells = row.cells();
            if (first && cells.stream().noneMatch(cell -> cell.contains("@"))) {
                email = columns(cells, EMAIL_COLUMN).stream().findFirst().orElse(-1);
                List<Integer> named = columns(cells, ACCOUNT_COLUMN);
                accounts = !named.isEmpty() ? named : List.of(email == 0 ? 1 : 0);
            } else {
                int column = email >= 0 ? email : lastAddressIn(cells);
                if (column < 0 || column >= cells.size()) {
                    throw new IOException("Line " + row.line() + " of the accounts-file is not ACCOUNT,EMAIL");
                }
                // An export also lists apps and deleted users, which have no address.
                String address = cells.get(column);
                accounts.stream()
                        .filter(account -> account < cells.size()
                                && ADDRESS.matcher(address).matches())
                        .map(account -> cells.get(account).toLowerCase(Locale.ROOT))
                        .filter(account -> !account.isEmpty())
                        .forEach(account -> entries.put(account, address));
            }
            first = false;
        }
        return entries;
    }

    private static int lastAddressIn(List<String> cells) {
        return IntStream.range(1, cells.size())
                .filter(column -> ADDRESS.matcher(cells.get(column)).matches())
                .max()
                .orElse(-1);
    }

    private static List<Integer> columns(List<String> header, Pattern name) {
        return IntStream.range(0, header.size())
                .filter(column -> name.matcher(
                                header.get(column).toLowerCase(Locale.ROOT).replaceAll("[^a-z]", ""))
                        .matches())
                .boxed()
                .toList();
    }

    private record Row(int line, List<String> cells) {}

    private static List<Row> rowsOf(String text) {
        List<Row> rows = new ArrayList<>();
        List<String> lines = text.lines().toList();
        char separator = 0;
        for (int at = 0; at < lines.size(); at++) {
            int number = at + 1;
            StringBuilder line = new StringBuilder(lines.get(at));
            if (lines.get(at).matches("[\\s,;]*|\\s*#.*|\"?sep=.\"?")) {
                continue;
            }
            List<String> cells = cellsOf(line, separator);
            while (cells.isEmpty() && at + 1 < lines.size()) {
                cells = cellsOf(line.append(' ').append(lines.get(++at)), separator);
            }
            if (rows.isEmpty() && cells.size() > 2) {
                separator = separatorOf(line);
            }
            rows.add(new Row(number, cells));
        }
        return rows;
    }

    private static char separatorOf(CharSequence line) {
        String unquoted = line.toString().replaceAll("\"[^\"]*\"", "");
        return Stream.of('\t', ';', ',', '|')
                .max(Comparator.comparing(separator ->
                        unquoted.chars().filter(c -> c == separator).count()))
                .orElseThrow();
    }

    /**
     * @param known the file's separator, or 0 if each line may have its own
     * @return none if a quoted cell goes on in the next line
     */
    private static List<String> cellsOf(CharSequence line, char known) {
        char separator = known == 0 ? separatorOf(line) : known;
        List<String> cells = new ArrayList<>();
        StringBuilder cell = new StringBuilder();
        boolean quoted = false;
        boolean wasQuoted = false;
        for (int at = 0; at < line.length(); at++) {
            char c = line.charAt(at);
            if (c == '"' && (wasQuoted || cell.toString().isBlank())) {
                quoted = !quoted;
                wasQuoted = true;
            } else if (c == separator && !quoted) {
                cells.add(cell.toString().strip());
                cell.setLength(0);
                wasQuoted = false;
            } else {
                cell.append(c);
            }
        }
        cells.add(cell.toString().strip());
        return quoted ? List.of() : cells;
    }
}
