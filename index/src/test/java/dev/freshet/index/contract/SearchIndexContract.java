package dev.freshet.index.contract;

import dev.freshet.index.SearchIndex;
import org.junit.jupiter.api.Nested;

/** What every {@link SearchIndex} must do. An implementation's test extends this. */
public abstract class SearchIndexContract {

    /** Opens the same storage throughout one test, and storage of its own for each test. */
    protected abstract SearchIndex open();

    @Nested
    class Writing extends WritingContract {
        @Override
        protected SearchIndex open() {
            return SearchIndexContract.this.open();
        }
    }

    @Nested
    class Keywords extends KeywordContract {
        @Override
        protected SearchIndex open() {
            return SearchIndexContract.this.open();
        }
    }

    @Nested
    class Vectors extends VectorContract {
        @Override
        protected SearchIndex open() {
            return SearchIndexContract.this.open();
        }
    }

    @Nested
    class Scopes extends ScopeContract {
        @Override
        protected SearchIndex open() {
            return SearchIndexContract.this.open();
        }
    }

    @Nested
    class Heads extends HeadContract {
        @Override
        protected SearchIndex open() {
            return SearchIndexContract.this.open();
        }
    }
}
