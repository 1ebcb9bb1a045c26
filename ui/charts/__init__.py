"""What charts share, whether Qt or a web page draws them."""
