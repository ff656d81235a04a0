package io.pagegate.cache;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.pagegate.engine.Index;
import io.pagegate.engine.Indexes;
import io.pagegate.engine.Recipe;
import io.pagegate.problem.Problem;
import io.pagegate.query.Fingerprint;
import io.pagegate.snapshot.Allowance;
import io.vertx.core.Future;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;

/** Builds each index once for all who wait on it, and keeps those that are worth it. */
final class Indexer {
    private static final int REMEMBERED_VIEWS = 10_000;

    /** A build that whoever gets to it first runs. A worker that needs it never waits for the queue, so none can stall. */
    static final class Build<T extends Index> {
        private final AtomicBoolean claimed = new AtomicBoolean();
        private final CompletableFuture<T> result = new CompletableFuture<>();
    }

    private final Budget budget;
    private final Store store;
    private final Workers workers;
    private final Cache<Long, Boolean> seenOnce = Caffeine.newBuilder()
            .maximumSize(REMEMBERED_VIEWS)
            .executor(Runnable::run)
            .build();

    Indexer(Budget budget, Store store, Workers workers) {
        this.budget = budget;
        this.store = store;
        this.workers = workers;
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    <T extends Index> Future<T> build(Stored stored, Recipe<T> recipe) {
        Build<T> fresh = new Build<>();
        Build<T> build = shared(stored, recipe, fresh);
        Handover<T> handover = new Handover<>();
        build.result.whenComplete((index, failure) -> {
            if (failure == null) {
                handover.complete(index);
            } else {
                handover.fail(failure);
            }
        });
        if (build == fresh) {
            workers.run(() -> run(stored, recipe, build)).onFailure(refused -> abandon(stored, recipe, build, refused));
        }
        return handover.future();
    }

    @SuppressWarnings("unchecked")
    private static <T extends Index> Build<T> shared(Stored stored, Recipe<T> recipe, Build<T> fresh) {
        return (Build<T>) stored.builds.computeIfAbsent(recipe, unused -> fresh);
    }

    private static void abandon(Stored stored, Recipe<?> recipe, Build<?> build, Throwable cause) {
        if (build.claimed.compareAndSet(false, true)) {
            stored.builds.remove(recipe);
            build.result.completeExceptionally(cause);
        }
    }

    /** Says whether this call was the one that ran the build. */
    private <T extends Index> boolean run(Stored stored, Recipe<T> recipe, Build<T> build) {
        if (!build.claimed.compareAndSet(false, true)) {
            return false;
        }
        try {
            T kept = stored.find(recipe);
            T index = kept == null ? buildAndKeep(stored, recipe) : kept;
            stored.builds.remove(recipe);
            build.result.complete(index);
        } catch (RuntimeException | Error e) {
            stored.builds.remove(recipe);
            build.result.completeExceptionally(e);
        }
        return true;
    }

    private <T extends Index> T buildAndKeep(Stored stored, Recipe<T> recipe) {
        Lease scratch = budget.leaseForBuild();
        T index;
        try {
            index = recipe.build(stored.snapshot, new Indexes() {
                @Override
                public <U extends Index> U obtain(Recipe<U> needed) {
                    return Indexer.this.obtain(stored, needed);
                }

                @Override
                public Allowance scratch() {
                    return scratch;
                }
            });
        } finally {
            budget.close(scratch);
        }
        long question = new Fingerprint()
                .add(stored.snapshot.id())
                .add(recipe.hashCode())
                .value();
        if (!recipe.isView() || seenOnce.asMap().put(question, true) != null) {
            store.keep(stored, recipe, index);
        }
        return index;
    }

    private <T extends Index> T obtain(Stored stored, Recipe<T> recipe) {
        T kept = stored.find(recipe);
        if (kept != null) {
            return kept;
        }
        Build<T> build = shared(stored, recipe, new Build<>());
        run(stored, recipe, build);
        try {
            return build.result.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof Problem problem ? problem : e;
        }
    }
}
