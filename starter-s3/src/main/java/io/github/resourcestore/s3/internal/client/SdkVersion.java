package io.github.resourcestore.s3.internal.client;

import io.github.resourcestore.autoconfigure.internal.StoreConfigurationException;
import java.time.Duration;
import org.springframework.context.annotation.ImportSelector;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.util.ClassUtils;
import software.amazon.awssdk.core.ResponseInputStream;
import software.amazon.awssdk.core.exception.SdkClientException;
import software.amazon.awssdk.core.sync.ResponseTransformer;
import software.amazon.awssdk.core.util.VersionInfo;
import software.amazon.awssdk.http.SdkHttpClient;
import software.amazon.awssdk.http.apache5.Apache5HttpClient;
import software.amazon.awssdk.services.s3.S3ServiceClientConfiguration;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;

/** What differs among the versions of the AWS SDK that an application's BOM may choose. */
public final class SdkVersion {

    static final String OLDEST = "2.31.40";

    /** The minor version from which the client for Apache HttpClient 5 is no preview, and is in the BOM. */
    private static final int FIRST_WITH_APACHE_5 = 41;

    private static final boolean TIMES_STREAMS =
            ClassUtils.hasMethod(ResponseTransformer.class, "toInputStream", Duration.class);

    private SdkVersion() {}

    /** Returns the SDK's version at run time. It uses reflection, because javac would inline the constant. */
    private static String found() {
        try {
            return String.valueOf(VersionInfo.class.getField("SDK_VERSION").get(null));
        } catch (ReflectiveOperationException ex) {
            return "older";
        }
    }

    /**
     * Returns a transformer whose stream never times out. By default, newer SDKs abort a stream that is not read within
     * a minute of being opened.
     */
    public static ResponseTransformer<GetObjectResponse, ResponseInputStream<GetObjectResponse>> untimedStream() {
        return TIMES_STREAMS ? ResponseTransformer.toInputStream(Duration.ZERO) : ResponseTransformer.toInputStream();
    }

    /**
     * Returns a builder for Apache HttpClient 5, or for 4 if the SDK predates its client for 5. The BOM of such an SDK
     * leaves this starter's newer client on the class path, where it cannot work.
     */
    public static SdkHttpClient.Builder<?> httpClientBuilder() {
        String[] version = found().split("\\.", -1);
        boolean old =
                version.length > 1 && version[0].equals("2") && Integer.parseInt(version[1]) < FIRST_WITH_APACHE_5;
        try {
            return old
                    ? (SdkHttpClient.Builder<?>) Class.forName("software.amazon.awssdk.http.apache.ApacheHttpClient")
                            .getMethod("builder")
                            .invoke(null)
                    : Apache5HttpClient.builder();
        } catch (ReflectiveOperationException ex) {
            throw SdkClientException.create("the AWS SDK " + found() + " needs its module apache-client", ex);
        }
    }

    /** Stops start-up before any class that needs a newer SDK is loaded. */
    public static final class Check implements ImportSelector {

        @Override
        public String[] selectImports(AnnotationMetadata metadata) {
            if (!ClassUtils.hasMethod(S3ServiceClientConfiguration.class, "requestChecksumCalculation")) {
                throw new StoreConfigurationException(
                        "The AWS SDK on the class path is " + found() + ", and the S3 store needs " + OLDEST
                                + " or later.",
                        "Import a newer software.amazon.awssdk:bom before any other BOM that sets the SDK's version.");
            }
            return new String[0];
        }
    }
}
