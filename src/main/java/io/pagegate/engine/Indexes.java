package io.pagegate.engine;

import io.pagegate.snapshot.Allowance;
import io.pagegate.snapshot.Snapshot;

/** What a recipe may use while it builds. */
public interface Indexes {
    /** Another index of the same snapshot, kept or built now. */
    <T extends Index> T obtain(Recipe<T> recipe);

    Allowance scratch();

    /** Builds everything afresh and keeps nothing. */
    static Indexes uncached(Snapshot snapshot) {
        return new Indexes() {
            @Override
            public <T extends Index> T obtain(Recipe<T> recipe) {
                return recipe.build(snapshot, this);
            }

            @Override
            public Allowance scratch() {
                return Allowance.UNLIMITED;
            }
        };
    }
}
