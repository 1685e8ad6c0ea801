"""Orders and vehicles as people keep them: in CSV files, workbooks and DataFrames."""
