# Writes one small table in each of R's forms. write_table.json holds the distinct files, from R 4.2.
p <- c(0.001, 0.02, 0.3, 0.8)
genes <- c("gA", "gB", "gC", "gD")
frames <- list(
  plain = data.frame(baseMean = c(120.5, 88.2, 15.1, 40.7), pvalue = p, row.names = genes),
  alone = data.frame(pvalue = p, row.names = genes),
  numbered = data.frame(gene = genes, n = 3:6, pvalue = p),
  gaps = data.frame(score = c(0.91, NA, 0.11, 0.01), pvalue = p, symbol = NA, row.names = genes),
  blank = data.frame(score = c(0.91, 0.7, 0.11, 0.01), pvalue = p, symbol = NA, row.names = genes),
  text = data.frame(about = c('a "big" one', '5" long, or so', "x; y", "no. 3"), pvalue = p,
                    row.names = genes)
)
separators <- c(space = " ", tab = "\t", comma = ",", semicolon = ";")
marks <- c(point = ".", comma = ",")
forms <- expand.grid(frame = names(frames), sep = names(separators), quote = c(TRUE, FALSE),
                     dec = names(marks), rows = c("short", "blank", "none"), na = c("NA", ""),
                     qmethod = c("escape", "double"), stringsAsFactors = FALSE)
# R cannot read these back either.
forms <- forms[forms$sep != forms$dec & (forms$frame != "text" | forms$quote | forms$sep == "tab"), ]
for (i in seq_len(nrow(forms))) with(forms[i, ], write.table(
  frames[[frame]], paste(forms[i, ], collapse = "-"), quote = quote, sep = separators[sep], na = na,
  dec = marks[dec], row.names = rows != "none", col.names = if (rows == "blank") NA else TRUE,
  qmethod = qmethod
))
write.table(p, "vector-none")
write.csv(p, "vector-csv-none")
write.table(frames$plain[1:2, ], "appended")
suppressWarnings(write.table(frames$plain[3:4, ], "appended", append = TRUE))
spaced <- data.frame(`term name` = genes, about = c("cell cycle", "", "a b c", "x"),
                     `Std. Error` = c(1.5, NA, 22.25, 3), `P value` = p, check.names = FALSE)
capture.output(print(spaced), file = "printed")
capture.output(print(spaced, row.names = FALSE), file = "printed-bare")
capture.output(print(spaced, right = FALSE), file = "printed-left")
capture.output(print(setNames(frames$plain, c("baseMean", "P value"))), file = "printed-names")
