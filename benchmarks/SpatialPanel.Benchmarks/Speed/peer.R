# Times one fit with standard errors by an installed R package, and prints its CPU seconds last.
# Usage: Rscript peer.R PACKAGE FOLDER, where FOLDER holds panel.csv (unit, time, y, x1, x2) and w.mtx.
arguments <- commandArgs(trailingOnly = TRUE)
package <- arguments[1]
suppressPackageStartupMessages(library(package, character.only = TRUE))
panel <- read.csv(file.path(arguments[2], "panel.csv"))
panel <- panel[order(panel$unit, panel$time), ]
w <- as(Matrix::readMM(file.path(arguments[2], "w.mtx")), "CsparseMatrix")
regressors <- setdiff(names(panel), c("unit", "time", "y"))
formula <- reformulate(regressors, "y")
as_listw <- function(matrix) spdep::nb2listw(spdep::mat2listw(matrix)$neighbours, style = "W")

# Each branch prepares the input in the package's own form and returns the call to time.
fit <- switch(package,
  sdpdth = {
    dense <- as.matrix(w)
    function() msdpd(as.matrix(panel[c("unit", "time", "y")]), as.matrix(panel[c("unit", "time", regressors)]), dense, no_tf = TRUE, model = "full", max_try = 1)
  },
  SDPDmod = {
    dense <- as.matrix(w)
    function() SDPDm(formula, panel, dense, c("unit", "time"), dynamic = TRUE, LYtrans = TRUE)
  },
  splm = {
    listw <- as_listw(w)
    function() spml(formula, panel, c("unit", "time"), listw, model = "within", lag = TRUE, spatial.error = "none")
  },
  spatialreg = {
    # It has no panel model: the periods are stacked, with the unit means removed.
    stacked <- panel[order(panel$time, panel$unit), ]
    for (column in c("y", regressors)) stacked[[column]] <- stacked[[column]] - ave(stacked[[column]], stacked$unit)
    listw <- as_listw(Matrix::bdiag(rep(list(w), length(unique(panel$time)))))
    function() lagsarlm(update(formula, . ~ . - 1), stacked, listw, method = "Matrix")
  },
  hetsar = {
    dense <- as.matrix(w)
    dimnames(dense) <- list(unique(panel$unit), unique(panel$unit))
    function() hetsar(panel, dense, c("unit", "time"), "y", regressors, time_lags = c("y", regressors), space_lags = regressors, time_space_lags = c("y", regressors))
  })

spent <- system.time(fit())
cat("\n", spent[["user.self"]] + spent[["sys.self"]], "\n")
