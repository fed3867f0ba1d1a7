package dev.freshet.query.access;

import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.Limits;
import java.util.Locale;

/** The names of people and groups. */
final class PrincipalNames {
    private PrincipalNames() {}

    static String check(String field, String name) {
        if (name.isBlank() || Limits.utf8Length(name) > Limits.LABEL_BYTES) {
            throw new InvalidInputException(
                    "'%s' must hold names of 1 to %d bytes".formatted(field, Limits.LABEL_BYTES));
        }
        return name;
    }

    static String ofUser(String email) {
        return email.strip().toLowerCase(Locale.ROOT);
    }
}
