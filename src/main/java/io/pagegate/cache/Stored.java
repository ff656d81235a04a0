package io.pagegate.cache;

import io.pagegate.engine.Index;
import io.pagegate.engine.Recipe;
import io.pagegate.snapshot.Snapshot;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One copy of a list's bytes with its indexes, shared by every caller whose answer was the same. */
final class Stored {
    /** An index that is kept. */
    static final class Kept {
        final Stored owner;
        final Recipe<?> recipe;
        final Index index;
        final long bytes;
        /** Set without a lock, since a lost update only costs an index its second chance. */
        boolean used;

        Kept(Stored owner, Recipe<?> recipe, Index index) {
            this.owner = owner;
            this.recipe = recipe;
            this.index = index;
            this.bytes = index.footprint() + recipe.footprint();
        }
    }

    final Snapshot snapshot;
    final Map<Recipe<?>, Kept> indexes = new ConcurrentHashMap<>();
    final Map<Recipe<?>, Indexer.Build<?>> builds = new ConcurrentHashMap<>();

    /** How many versions and requests hold it. Guarded by the budget. */
    int holders;

    Stored(Snapshot snapshot) {
        this.snapshot = snapshot;
    }

    @SuppressWarnings("unchecked")
    <T extends Index> @Nullable T find(Recipe<T> recipe) {
        Kept kept = indexes.get(recipe);
        if (kept == null) {
            return null;
        }
        if (!kept.used) {
            kept.used = true;
        }
        return (T) kept.index;
    }
}
