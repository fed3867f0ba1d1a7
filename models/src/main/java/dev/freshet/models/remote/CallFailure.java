package dev.freshet.models.remote;

import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** A call that got no usable answer. The message follows "The endpoint", and quotes nothing that either side sent. */
public final class CallFailure extends IOException {
    private static final long serialVersionUID = 1L;

    private final boolean lasting;

    private CallFailure(String problem, boolean lasting) {
        super(problem);
        this.lasting = lasting;
    }

    public static CallFailure passing(String problem) {
        return new CallFailure(problem, false);
    }

    public static CallFailure lasting(String problem) {
        return new CallFailure(problem, true);
    }

    public static CallFailure tooLarge(long limit) {
        return lasting("sent over %d bytes".formatted(limit));
    }

    /** The failure that libraries have wrapped. Of any other it names only the type, as its message may quote. */
    public static CallFailure behind(Throwable failure) {
        return cause(failure, CallFailure.class).orElseGet(() -> {
            Throwable named =
                    cause(failure, IOException.class).map(Throwable.class::cast).orElse(failure);
            return passing("cannot be reached (%s)".formatted(named.getClass().getSimpleName()));
        });
    }

    /** The outermost cause of a type. */
    public static <T extends Throwable> Optional<T> cause(Throwable failure, Class<T> type) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .filter(type::isInstance)
                .map(type::cast)
                .findFirst();
    }

    /** Whether it will fail again until someone acts. */
    public boolean isLasting() {
        return lasting;
    }
}
