package dev.freshet.connectors.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.backbone.config.Section;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
}
