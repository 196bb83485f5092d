from ccrp_tui.cli import main

main()
