# Times an expression in `x` over the samples on standard input, one a line.
# Arguments: a package and the expression.
# Prints the seconds for one call, then each answer. Exits with 3 if the package is absent.

arguments <- commandArgs(trailingOnly = TRUE)
if (!suppressWarnings(require(arguments[1], character.only = TRUE, quietly = TRUE))) {
  quit(status = 3)
}
samples <- lapply(strsplit(readLines("stdin"), " "), as.numeric)
job <- eval(parse(text = paste("function(x)", arguments[2])))

# From the spectral density at zero of an autoregression.
effective_size <- function(draws) {
  fit <- ar(draws)
  length(draws) * var(draws) * (1 - sum(fit$ar))^2 / fit$var.pred
}

round_time <- function(repeats) {
  system.time(for (i in seq_len(repeats)) for (x in samples) job(x))[["elapsed"]]
}

set.seed(1)
options(warn = -1)
sink(nullfile())
answers <- vapply(samples, job, numeric(1))
repeats <- ceiling(0.3 / max(round_time(1), 0.005))
best <- min(replicate(3, round_time(repeats)))
sink()
cat(sprintf("%.17g", c(best / repeats / length(samples), answers)), sep = "\n")
