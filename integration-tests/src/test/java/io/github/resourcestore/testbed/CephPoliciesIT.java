package io.github.resourcestore.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.WriteOption;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import software.amazon.awssdk.core.sync.RequestBody;

/** The everyday calls, with no setting, by a user whom the bucket's policy allows little. */
class CephPoliciesIT {

    private static final List<String> OF_THE_FIRST_RELEASE =
            List.of("GetObject", "PutObject", "DeleteObject", "AbortMultipartUpload", "ListBucket");

    @AutoClose
    private final Ceph ceph = new Ceph(false);

    private ResourceStore storeAllowing(String keys, List<String> actions) {
        String policy = """
    {"Version": "2012-10-17", "Statement": [{
      "Effect": "Allow",
      "Principal": {"AWS": ["arn:aws:iam:::user/limited"]},
      "Action": ["s3:%1$s"],
      "Resource": ["arn:aws:s3:::%2$s", "arn:aws:s3:::%2$s/%3$s"]}]}
    """.formatted(String.join("\", \"s3:", actions), ceph.bucket, keys);
        ceph.client.putBucketPolicy(request -> request.bucket(ceph.bucket).policy(policy));
        return ceph.store("", "s3.access-key=limited", "s3.secret-key=limitedlimited");
    }

    @AfterEach
    void nothingIsLeftBehind() {
        ceph.assertNothingIsLeftBehind();
    }

    @Test
    void oneFolderOnly() {
        ResourceStore store = storeAllowing("docs/*", OF_THE_FIRST_RELEASE);

        EverydayCalls.all(store.scoped("docs"));
        EverydayCalls.conditions(store.scoped("docs"));

        assertThatThrownBy(() -> store.writeString("elsewhere", "")).hasMessageContaining("AccessDenied");
    }

    @Test
    void noDelete() {
        ResourceStore store =
                storeAllowing("*", List.of("GetObject", "PutObject", "AbortMultipartUpload", "ListBucket"));

        EverydayCalls.withoutDeleting(store);
        EverydayCalls.conditions(store);

        assertThatThrownBy(() -> store.move("log", "moved")).hasMessageContaining("AccessDenied");
        assertThat(store.readString("log")).isEqualTo("new");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theFirstReleasesFivePermissions(boolean versioned) {
        if (versioned) {
            ceph.setVersioning("Enabled");
        }
        ResourceStore store = storeAllowing("*", OF_THE_FIRST_RELEASE);
        ceph.client.putObject(
                put -> put.bucket(ceph.bucket).key("tagged").tagging("team=blue"), RequestBody.fromString("1"));

        EverydayCalls.all(store.scoped("everyday"));
        if (versioned) {
            assertThatThrownBy(() -> EverydayCalls.conditions(store))
                    .hasMessageContaining("does not take the right version");
        } else {
            EverydayCalls.conditions(store);
        }
        store.copy("tagged", "copy");
        store.writeString("tagged", "2", WriteOption.APPEND);
        store.move("tagged", "moved");

        assertThat(store.readString("copy")).isEqualTo("1");
        assertThat(store.readString("moved")).isEqualTo("12");
        // This user cannot remove the marker that shows that the bucket is versioned.
        assertThat(ceph.client
                        .listObjectVersions(list -> list.bucket(ceph.bucket).prefix(".resource-store-"))
                        .deleteMarkers())
                .hasSize(versioned ? 1 : 0)
                .allSatisfy(marker -> ceph.client.deleteObject(
                        delete -> delete.bucket(ceph.bucket).key(marker.key()).versionId(marker.versionId())));
    }
}
