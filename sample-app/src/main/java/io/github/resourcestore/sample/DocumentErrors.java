package io.github.resourcestore.sample;

import io.github.resourcestore.InvalidResourcePathException;
import io.github.resourcestore.ResourceConflictException;
import io.github.resourcestore.ResourceNotFoundException;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.multipart.MaxUploadSizeExceededException;
import org.springframework.web.multipart.MultipartException;

/** Turns bad requests into statuses. The store's messages name its location, so they stay on the server. */
@RestControllerAdvice
class DocumentErrors {

    @ExceptionHandler(InvalidResourcePathException.class)
    ProblemDetail invalidName() {
        return ProblemDetail.forStatusAndDetail(
                HttpStatus.BAD_REQUEST,
                "A name must not be empty, reserved or too long, or hold \"..\" or control characters.");
    }

    @ExceptionHandler(IllegalArgumentException.class)
    ProblemDetail invalidTypeOrSize() {
        return ProblemDetail.forStatusAndDetail(
                HttpStatus.BAD_REQUEST, "A type must look like text/plain, and a size must not be negative.");
    }

    @ExceptionHandler(ResourceNotFoundException.class)
    ProblemDetail notFound() {
        return ProblemDetail.forStatusAndDetail(HttpStatus.NOT_FOUND, "No document has this name.");
    }

    @ExceptionHandler(ResourceConflictException.class)
    ProblemDetail conflict() {
        return ProblemDetail.forStatusAndDetail(HttpStatus.CONFLICT, "A document or a folder already has this name.");
    }

    @ExceptionHandler(MaxUploadSizeExceededException.class)
    ProblemDetail tooLarge() {
        return ProblemDetail.forStatusAndDetail(HttpStatus.CONTENT_TOO_LARGE, "The upload is over the size limit.");
    }

    @ExceptionHandler(MultipartException.class)
    ProblemDetail notAForm() {
        return ProblemDetail.forStatusAndDetail(
                HttpStatus.BAD_REQUEST, "Send a multipart form with a part named \"file\".");
    }
}
