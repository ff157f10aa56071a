add_executable(dump_graph bench/dump_graph.c)
target_link_libraries(dump_graph PRIVATE generator)
