package dev.freshet.app;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** For tests of the whole pipeline. Those of one class share an instance, and use words of their own. */
abstract class WithInstance {
    static TestFreshet freshet;
    static Client admin;

    @BeforeAll
    static void start(@TempDir Path folder) {
        freshet = new TestFreshet(folder);
        admin = freshet.start();
    }

    @AfterAll
    static void stop() {
        freshet.close();
    }
}
