# Vivado's constraints for the clock crossing of every AXI slave, unless ASYNC is 0. After your clocks:
#     read_xdc -ref prn_axi_port prn_axi_port.xdc
# Do not also declare the clocks asynchronous: a clock group or a false path would override these.

set core_clock [get_clocks -of_objects [get_ports i_clk]]
set axi_clock [get_clocks -of_objects [get_ports i_aclk]]

set_max_delay -datapath_only -to $core_clock [get_property -min PERIOD $core_clock] \
    -from [get_cells {*crossing/request_reg *crossing/o_access_reg[*]}]
set_max_delay -datapath_only -to $axi_clock [get_property -min PERIOD $axi_clock] \
    -from [get_cells {*crossing/acknowledge_reg *crossing/answer_reg[*] irq_reg[*]}]
