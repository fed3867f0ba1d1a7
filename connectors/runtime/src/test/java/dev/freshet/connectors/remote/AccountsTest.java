package dev.freshet.connectors.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.backbone.config.Section;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccountsTest {
    @TempDir
    Path folder;

    @Test
    void shouldPreferTheFileAndFollowItsChanges() throws IOException {
        Accounts accounts = accounts("\uFEFFaccount,email\r\n# contractors\r\n\"557058:AB\";Ada@Example.com\r\n");

        assertThat(accounts.emailOf("other@example.com", "ada", "557058:ab")).contains("ada@example.com");
        assertThat(accounts.emailOf("Bob@example.com", "bob")).contains("bob@example.com");
        assertThat(accounts.emailOf("", "hidden")).isEmpty();

        Files.writeString(folder.resolve("accounts.csv"), "hidden, eve@example.com");
        assertThat(accounts.emailOf(null, "hidden")).contains("eve@example.com");
    }

    @Test
    void shouldNameABadLine() throws IOException {
        Accounts accounts = accounts("ada,ada@example.com\nbob");

        assertThatThrownBy(() -> accounts.emailOf(null, "ada"))
                .hasMessage("Line 2 of the accounts-file is not ACCOUNT,EMAIL");
    }

    private Accounts accounts(String text) throws IOException {
        Path file = Files.writeString(folder.resolve("accounts.csv"), text);
        return Accounts.read(Section.of(Map.of("accounts-file", file.toString()), Map.of()));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '/',
            value = {"UTF-8/','", "UTF-16/'\t'", "UTF-16LE/;", "windows-1252/;"})
    void shouldTakeAnAdminExportAsItIs(String charset, String separator) throws IOException {
        String export = """
    User id|User name|email|User status|Added to org
    557058:ab|"Müller, Ada ""A;B""\"|Ada@example.com|Active|1 Jan 2026
    557058:cd|Automation||Active|1 Jan 2026
    557058:ef|"Bob
    ada@example.com"|bob@example.com|Active|2 Jan 2026
    """;
        Accounts accounts = accounts("");
        Files.writeString(
                folder.resolve("accounts.csv"),
                export.replace("|", separator).replace("\n", "\r\n"),
                Charset.forName(charset));

        assertThat(accounts.emailOf(null, "557058:ab")).contains("ada@example.com");
        assertThat(accounts.emailOf(null, "557058:ef")).contains("bob@example.com");
        assertThat(accounts.emailOfReader("Automation", null, "557058:cd")).isEmpty();
        assertThat(accounts.withoutAddress()).containsExactly("Automation (557058:cd)");
    }
}
