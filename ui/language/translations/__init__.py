"""The console's translations, as Qt Linguist files. They were made by a language model."""
