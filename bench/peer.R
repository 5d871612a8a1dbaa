# Times one task in R, for bench/speed.ts: Rscript peer.R <task> <table>
suppressMessages({library(SpatialExtremes); library(nnet)})
arguments <- commandArgs(trailingOnly = TRUE)
table <- unname(as.matrix(read.table(arguments[2])))
now <- function() as.numeric(Sys.time())

once <- function(work) { started <- now(); work(); now() - started }

repeated <- function(work) {
  batches <- replicate(10, {
    started <- now()
    calls <- 0
    repeat { work(); calls <- calls + 1; if (now() - started >= 0.1) break }
    (now() - started) / calls
  })
  min(batches)
}

exact <- function(model, ...) {
  repeated(function() rmaxstab(18, table, model, range = 3, smooth = 1, control = list(method = "exact"), ...))
}

copula <- function(correlation) {
  repeated(function() rcopula(18, table, "student", correlation, range = 3, smooth = 1, DoF = 2.3))
}

# The first two rows are the coordinates, and the rest the data.
fit <- function(model) {
  run <- function() suppressWarnings(fitmaxstab(table[-(1:2), ], t(table[1:2, ]), model, nugget = 0))
  c(min(replicate(3, once(run))), run()$fitted.values)
}

# The first column is the response.
frame <- function() data.frame(y = table[, 1], scale(table[, -1]))

answer <- switch(arguments[1],
  "brown-resnick" = exact("brown"),
  "extremal-t-matern" = exact("twhitmat", nugget = 0, DoF = 2.3),
  "extremal-t-powexp" = exact("tpowexp", nugget = 0, DoF = 2.3),
  "t-copula-matern" = copula("whitmat"),
  "t-copula-powexp" = copula("powexp"),
  "fit-extremal-t-matern" = fit("twhitmat"),
  "fit-extremal-t-powexp" = fit("tpowexp"),
  "multinom" = { data <- frame(); once(function() multinom(factor(y) ~ ., data, maxit = 1000, trace = FALSE)) },
  "step" = { data <- frame(); once(function() step(lm(y ~ ., data), direction = "backward", trace = 0)) }
)
cat("\n", sprintf("%.12g", answer), "\n")
