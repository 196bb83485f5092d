"""What the user is working on, and every change to it, without a screen."""
