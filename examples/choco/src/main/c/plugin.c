/* The native methods of Plugin.java. Each crosses from Java once, and calls the C interface. */

#include "treesolve.h"
#include "treesolve_Plugin.h"

#define PLUGIN(address) ((treesolve_plugin *)(intptr_t)(address))

/* Throws on an error, and otherwise says whether a forest can exist. */
static int check(JNIEnv *java, int result) {
    if (result < 0) {
        jclass type = (*java)->FindClass(java, "java/lang/IllegalStateException");
        if (type) (*java)->ThrowNew(java, type, treesolve_result_text(result));
    }
    return result == TREESOLVE_OK;
}

static int forward(treesolve_plugin *plugin, const uint32_t *batch, const uint32_t *end) {
    int result = TREESOLVE_OK;
    for (; batch < end && result == TREESOLVE_OK; batch += 3) {
        if (batch[0] == treesolve_Plugin_REMOVE) {
            result = treesolve_plugin_remove_arc(plugin, batch[1], batch[2]);
        } else if (batch[0] == treesolve_Plugin_RESTORE) {
            result = treesolve_plugin_restore_arc(plugin, batch[1], batch[2]);
        } else {
            result = treesolve_plugin_set_fathers(plugin, batch[1], batch + 3, batch[2]);
            batch += batch[2];
        }
    }
    return result;
}

JNIEXPORT jlong JNICALL Java_treesolve_Plugin_create(JNIEnv *java, jclass type, jint algorithm,
                                                     jboolean timed, jint order, jintArray arcs) {
    (void)type;
    treesolve_plugin *plugin;
    size_t count = (size_t)(*java)->GetArrayLength(java, arcs) / 2;
    treesolve_arc *pairs = (*java)->GetPrimitiveArrayCritical(java, arcs, NULL);
    if (!pairs) return 0;
    int result = treesolve_plugin_new(algorithm, timed ? TREESOLVE_TIMED : 0, (uint32_t)order, pairs,
                                      count, &plugin);
    (*java)->ReleasePrimitiveArrayCritical(java, arcs, pairs, JNI_ABORT);
    check(java, result);
    return (jlong)(intptr_t)plugin;
}

JNIEXPORT void JNICALL Java_treesolve_Plugin_free(JNIEnv *java, jclass type, jlong address) {
    (void)java, (void)type;
    treesolve_plugin_free(PLUGIN(address));
}

JNIEXPORT jintArray JNICALL Java_treesolve_Plugin_filter(JNIEnv *java, jobject self, jlong address,
                                                         jintArray batch, jint length, jint min,
                                                         jint max) {
    (void)self;
    uint32_t *words = (*java)->GetPrimitiveArrayCritical(java, batch, NULL);
    if (!words) return NULL;
    int result = forward(PLUGIN(address), words, words + length);
    (*java)->ReleasePrimitiveArrayCritical(java, batch, words, JNI_ABORT);

    uint32_t bounds[2] = {(uint32_t)min, (uint32_t)max};
    const treesolve_arc *removed = NULL;
    size_t count = 0;
    if (result == TREESOLVE_OK)
        result = treesolve_plugin_filter(PLUGIN(address), bounds, bounds + 1, &removed, &count);
    if (!check(java, result)) return NULL;
    jintArray answer = (*java)->NewIntArray(java, (jsize)(2 + 2 * count));
    if (!answer) return NULL;
    (*java)->SetIntArrayRegion(java, answer, 0, 2, (const jint *)bounds);
    if (count) (*java)->SetIntArrayRegion(java, answer, 2, (jsize)(2 * count), (const jint *)removed);
    return answer;
}

JNIEXPORT jdoubleArray JNICALL Java_treesolve_Plugin_times(JNIEnv *java, jobject self, jlong address) {
    (void)self;
    double seconds[2];
    if (!check(java, treesolve_plugin_times(PLUGIN(address), seconds, seconds + 1))) return NULL;
    jdoubleArray answer = (*java)->NewDoubleArray(java, 2);
    if (answer) (*java)->SetDoubleArrayRegion(java, answer, 0, 2, seconds);
    return answer;
}
