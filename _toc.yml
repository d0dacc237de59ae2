format: jb-book
root: book/welcome
parts:
  - caption: Before you begin
    chapters:
      - file: notebooks/00-start-here
  - caption: I. Where the uncertainty comes from
    chapters:
      - file: notebooks/01-ratings-roc-auc
      - file: notebooks/02-case-sets
      - file: notebooks/03-covariance-from-one-case-set
  - caption: II. The ORH analysis
    chapters:
      - file: notebooks/04-one-reader
      - file: notebooks/05-or-model
      - file: notebooks/06-orh-test
      - file: notebooks/07-fixed-readers-fixed-cases
