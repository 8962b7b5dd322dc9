UNB/0020 unique in file
