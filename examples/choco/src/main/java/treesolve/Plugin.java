package treesolve;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.annotation.Native;
import java.lang.ref.Cleaner;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** A plug-in of the C interface. Changes wait in a batch, which crosses with the next filtering. */
final class Plugin {
    /** In the order of their numbers in the header. */
    enum Algorithm { WITNESS, DOMINATOR, PLUGGABLE }

    // A change is its kind, a tail, and then a head, or a number of heads and those.
    @Native private static final int REMOVE = 0;
    @Native private static final int RESTORE = 1;
    @Native private static final int FATHERS = 2;

    private static final Cleaner CLEANER = Cleaner.create();

    static {
        // The system loads a library only from a file, and this one is in the jar.
        try (InputStream library = Plugin.class.getResourceAsStream("libplugin.so")) {
            Path file = Files.createTempFile("treesolve", ".so");
            try {
                Files.write(file, library.readAllBytes());
                System.load(file.toString());
            } finally {
                Files.delete(file);
            }
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }

    private final long address;
    private final Cleaner.Cleanable cleanable;
    private int[] batch = new int[64];
    private int length;

    /** The arcs are pairs of a tail and a head. Every node has one. */
    Plugin(Algorithm algorithm, boolean timed, int order, int[] arcs) {
        long created = create(algorithm.ordinal(), timed, order, arcs);
        address = created;
        cleanable = CLEANER.register(this, () -> free(created));
    }

    void removeArc(int tail, int head) {
        append(REMOVE, tail, head);
    }

    void restoreArc(int tail, int head) {
        append(RESTORE, tail, head);
    }

    /** So many calls of {@link #addFather} follow, in increasing order. */
    void setFathers(int tail, int count) {
        append(FATHERS, tail, count);
    }

    void addFather(int head) {
        if (length == batch.length) {
            batch = Arrays.copyOf(batch, Math.multiplyExact(2, length));
        }
        batch[length++] = head;
    }

    private void append(int kind, int tail, int word) {
        addFather(kind);
        addFather(tail);
        addFather(word);
    }

    /** The new bounds and then the arcs removed, or null if no forest exists. */
    int[] filter(int minTrees, int maxTrees) {
        int pending = length;
        length = 0;
        return filter(address, batch, pending, minTrees, maxTrees);
    }

    /** The seconds spent so far in the constraint module, and in the graph module. */
    double[] times() {
        return times(address);
    }

    /** Frees it ahead of the garbage collector. It must not be used again. */
    void close() {
        cleanable.clean();
    }

    private static native long create(int algorithm, boolean timed, int order, int[] arcs);

    private static native void free(long address);

    // These two are not static, so that the cleaner cannot run during a call.
    private native int[] filter(long address, int[] batch, int length, int min, int max);

    private native double[] times(long address);
}
